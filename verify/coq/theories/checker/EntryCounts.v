(** The middle entries b^(2k) in exact arithmetic: as numbers for one A, and as polynomials in 1 / A. *)

From CrowKimura Require Export CentralEntries Estimates.

Definition of_big (n : bigZ) : R := IZR (BigZ.to_Z n).

Ltac push_big :=
  unfold of_big;
  repeat (rewrite BigZ.spec_add || rewrite BigZ.spec_sub || rewrite BigZ.spec_mul || rewrite BigZ.spec_of_Z); push_IZR.

Lemma of_big_rational n : of_rational (BigQ.Qz n) = of_big n.
Proof. unfold of_rational, Q2R, of_big. simpl. field. Qed.

Definition big_power (n : bigZ) (k : nat) : bigZ := BigZ.pow_N n (N.of_nat k).

Lemma big_power_ok n k : of_big (big_power n k) = of_big n ^ k.
Proof. unfold of_big, big_power. now rewrite BigZ.spec_pow_N, nat_N_Z, pow_IZR. Qed.

(** * [return_weight], step by step, on the classes from which the centre can still be reached *)

Section Cone.
  Context {T : Type} (nothing one : T) (step : Z -> T -> T -> T).

  Fixpoint start (count : nat) (n : Z) : list T :=
    match count with O => [] | S count => (if (n =? 0)%Z then one else nothing) :: start count (n + 2) end.

  Fixpoint advance (n : Z) (a : T) (rest : list T) : list T :=
    match rest with [] => [] | b :: rest => step n a b :: advance (n + 2) b rest end.

  (** The weights after m steps, at -r, -r + 2, ..., r. *)
  Fixpoint cone (m : nat) (r : Z) : list T :=
    match m with
    | O => start (Z.to_nat (r + 1)) (- r)
    | S m => match cone m (r + 1) with [] => [] | a :: rest => advance (- r) a rest end
    end.

  Variables (meaning : T -> R) (x y : R).
  Hypotheses (nothing_ok : meaning nothing = 0) (one_ok : meaning one = 1).
  Hypothesis step_ok : forall n a b, meaning (step n a b) = (x + IZR n * y) * meaning a + (x - IZR n * y) * meaning b.

  Fixpoint weights (m : nat) (n : Z) (row : list T) : Prop :=
    match row with [] => True | a :: rest => meaning a = return_weight x y m n /\ weights m (n + 2) rest end.

  Lemma cone_ok m r : weights m (- r) (cone m r).
  Proof.
    revert r. induction m as [|m IH]; intros r; cbn [cone].
    - generalize (- r)%Z. induction (Z.to_nat (r + 1)); intros k; simpl; [easy|]. now destruct (k =? 0)%Z.
    - specialize (IH (r + 1)%Z). destruct (cone m (r + 1)) as [|a rest]; [easy|].
      replace (- (r + 1))%Z with (- r - 1)%Z in IH by lia. revert a IH. generalize (- r)%Z.
      induction rest as [|b rest IH]; intros n a [Ha H]; [easy|]. split.
      + rewrite step_ok, Ha, (proj1 H). cbn [return_weight]. do 3 f_equal. lia.
      + apply IH. now replace (n + 2 - 1)%Z with (n - 1 + 2)%Z by lia.
  Qed.

  Lemma centre_ok m : whenever (hd_error (cone m 0)) (fun a => meaning a = return_weight x y m 0).
  Proof. generalize (cone_ok m 0). destruct (cone m 0); [easy | now intros []]. Qed.
End Cone.

(** * Numbers *)

Definition central_binomial (n : Z) : bigZ :=
  fst (Nat.iter (Z.to_nat n) (fun '(c, l) => ((4 * l + 2) * c / (l + 1), l + 1)%bigZ) (1, 0)%bigZ).

Lemma central_binomial_ok n : (0 <= n)%Z -> of_big (central_binomial n) = choose (2 * n) n.
Proof.
  intros Hn. rewrite <- (Z2Nat.id n Hn) at 2 3. unfold central_binomial. set (next := fun _ : _ * _ => _).
  enough (forall k, let '(c, l) := Nat.iter k next (1, 0)%bigZ in
    BigZ.to_Z l = Z.of_nat k /\ of_big c = choose (2 * Z.of_nat k) (Z.of_nat k)) as all
    by (specialize (all (Z.to_nat n)); now destruct Nat.iter).
  induction k as [|k IH]; [split; [easy | now rewrite binomial_first]|].
  change (Nat.iter (S k) next ?s) with (next (Nat.iter k next s)). destruct Nat.iter as [c l], IH as [Hl Hc].
  rewrite Nat2Z.inj_succ, <- Z.add_1_r. unfold next, of_big in *.
  rewrite BigZ.spec_div, BigZ.spec_mul, !BigZ.spec_add, BigZ.spec_mul, Hl. split; [easy|].
  generalize (central_binomial_next (Z.of_nat k) ltac:(lia)).
  destruct (binomial_whole (2 * (Z.of_nat k + 1)) ltac:(lia) (Z.of_nat k + 1)) as [z ->]. rewrite <- Hc, <- !mult_IZR.
  intros divides%eq_IZR. f_equal. symmetry. now apply Z.div_unique_exact; [change (BigZ.to_Z 1) with 1%Z; lia|].
Qed.

Fixpoint big_sum (g : Z -> bigZ) (a : Z) (count : nat) : bigZ :=
  match count with O => 0 | S count => g a + big_sum g (a + 1) count end%bigZ.

Lemma big_sum_ok g a b : of_big (big_sum g a (Z.to_nat (b + 1 - a))) = sum (fun i => of_big (g i)) a b.
Proof.
  unfold sum. generalize (Z.to_nat (b + 1 - a)). intros count. revert a.
  induction count as [|count IH]; intros a; [easy|]. cbn [big_sum sum_from]. rewrite <- IH. now push_big.
Qed.

Definition quotient (n d : bigZ) : bigQ := exactly Div (BigQ.Qz n) (BigQ.Qz d).

Lemma quotient_ok n d : of_rational (quotient n d) = of_big n / of_big d.
Proof. unfold quotient. now rewrite exactly_ok, !of_big_rational. Qed.

Definition entry_from_sum (A : Z) (m : nat) : bigQ :=
  let term l := (central_binomial l * central_binomial (A - l) * big_power (BigZ.of_Z (A - 2 * l)) m)%bigZ in
  quotient (big_sum term 0 (Z.to_nat (A + 1 - 0))) (big_power 2 (Z.to_nat (2 * A)) * big_power (BigZ.of_Z A) m).

Definition entry_from_walk (A : Z) (m : nat) : option bigQ :=
  let half := BigZ.of_Z A in
  let step n a b := let n := BigZ.of_Z n in ((half + n) * a + (half - n) * b)%bigZ in
  let? count := hd_error (cone 0%bigZ 1%bigZ step m 0) in Some (quotient count (big_power (BigZ.of_Z (2 * A)) m)).

Definition exact_entry (A : Z) (m : nat) : option bigQ :=
  if (A <=? Z.of_nat m / 2)%Z then Some (entry_from_sum A m) else entry_from_walk A m.

Lemma exact_entry_ok A m : (1 <= A)%Z -> whenever (exact_entry A m) (fun q => of_rational q = central_entry A m).
Proof.
  intros HA. assert (0 < IZR A) by (apply IZR_lt; lia). unfold exact_entry. destruct (_ <=? _)%Z.
  - cbn [whenever]. unfold entry_from_sum. rewrite quotient_ok, big_sum_ok, entry_by_sum, sum_to_sum by lia.
    assert (times : forall a b, of_big (a * b) = of_big a * of_big b) by (intros; now push_big).
    rewrite times, !big_power_ok. unfold Rdiv at 1. rewrite Rmult_comm, <- !sum_scal. apply sum_ext. intros l Hl.
    rewrite !times, !central_binomial_ok, big_power_ok by lia. change (of_big 2) with 2.
    replace (1 - _) with (of_big (BigZ.of_Z (A - 2 * l)) * / of_big (BigZ.of_Z A)) by (push_big; field; lra).
    rewrite Rpow_mult_distr, pow_inv, Rinv_mult. ring.
  - eapply whenever_bind; [apply (centre_ok _ _ _ of_big (IZR A) 1); [easy .. | intros; push_big; ring]|].
    intros count Hc. cbn [whenever]. rewrite quotient_ok, big_power_ok, Hc, <- entry_counted by easy.
    unfold of_big. rewrite BigZ.spec_of_Z. field. apply pow_nonzero, not_0_IZR. lia.
Qed.

Definition exact_share (k : nat) : bigQ := quotient (central_binomial (Z.of_nat k)) (big_power 4 k).

Lemma exact_share_ok k : of_rational (exact_share k) = central_share k.
Proof. unfold exact_share. now rewrite quotient_ok, central_binomial_ok, big_power_ok by lia. Qed.

(** * Polynomials *)

(** The coefficients of carry + (1 - n t) b, and of carry + (1 + n t) a + (1 - n t) b. *)
Fixpoint mix_rest (n carry : bigZ) (b : list bigZ) : list bigZ :=
  match b with d :: b => (d + carry)%bigZ :: mix_rest n (n * (0 - d)) b | [] => [carry] end.
Fixpoint mix (n carry : bigZ) (a b : list bigZ) : list bigZ :=
  match a with
  | c :: a => let d := hd 0%bigZ b in (c + d + carry)%bigZ :: mix n (n * (c - d)) a (tl b)
  | [] => mix_rest n carry b
  end.

Definition at_point (t : R) (a : list bigZ) : R := polynomial (map of_big a) t.

Lemma mix_ok t n a : forall carry b,
  at_point t (mix n carry a b) = of_big carry + (1 + of_big n * t) * at_point t a + (1 - of_big n * t) * at_point t b.
Proof.
  assert (first : forall c a, at_point t (c :: a) = of_big c + t * at_point t a) by easy.
  assert (empty : at_point t [] = 0) by easy. assert (zero : BigZ.to_Z 0 = 0%Z) by easy.
  induction a as [|c a IH]; intros carry b; cbn [mix].
  - revert carry. induction b as [|d b IH]; intros carry; cbn [mix_rest]; rewrite !first, ?IH, !empty; push_big;
      rewrite ?zero; ring.
  - destruct b; cbn [hd tl]; rewrite !first, IH, ?empty; push_big; rewrite ?zero; ring.
Qed.

(** The coefficients of 2^m b^(m). *)
Definition entry_polynomial (m : nat) : option (list bigZ) :=
  hd_error (cone [] [1%bigZ] (fun n => mix (BigZ.of_Z n) 0) m 0).

Lemma entry_polynomial_ok m A :
  (1 <= A)%Z -> whenever (entry_polynomial m) (fun a => central_entry A m = at_point (/ IZR A) a / 2 ^ m).
Proof.
  intros HA. eapply whenever_weaken; [apply (centre_ok _ _ _ (at_point (/ IZR A)) 1 (/ IZR A))|].
  - easy.
  - change (1 + / IZR A * 0 = 1). ring.
  - intros. rewrite mix_ok. change (of_big 0) with 0. push_big. ring.
  - intros a ->. now apply entry_return.
Qed.
