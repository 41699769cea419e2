(** Interval arithmetic. Each operation stands beside the lemma that its result holds the exact value. *)

From CrowKimura Require Export Float.

(** A computation that may give up returns an option, and [whenever] says what holds if it does not. *)
Definition whenever {A} (result : option A) (P : A -> Prop) := match result with Some a => P a | None => True end.
Definition bind {A B} (result : option A) (next : A -> option B) := match result with Some a => next a | _ => None end.
Notation "'let?' x := a 'in' b" := (bind a (fun x => b)) (at level 200, x pattern, right associativity).
Notation "'require' a 'in' b" := (if a then b else None) (at level 200, right associativity, only parsing).

Lemma whenever_bind {A B} {result : option A} {next : A -> option B} {P Q} :
  whenever result P -> (forall a, P a -> whenever (next a) Q) -> whenever (bind result next) Q.
Proof. destruct result; simpl; auto. Qed.

Lemma whenever_weaken {A} {result : option A} {P Q : A -> Prop} :
  whenever result P -> (forall a, P a -> Q a) -> whenever result Q.
Proof. destruct result; simpl; auto. Qed.

Lemma whenever_require {A} (test : bool) (result : option A) P :
  (test = true -> whenever result P) -> whenever (require test in result) P.
Proof. destruct test; simpl; auto. Qed.

Record interval := Interval { lo : float; hi : float }.
Definition inside (x : R) (X : interval) := lo X <= x <= hi X.
Infix "∈" := inside (at level 70).

Definition point x := Interval x x.
Definition integer (n : Z) := point (whole (BigZ.of_Z n)).
Definition integers (first last : Z) := Interval (whole (BigZ.of_Z first)) (whole (BigZ.of_Z last)).
Definition opp X := Interval (negate (hi X)) (negate (lo X)).
Definition hull X Y := Interval (min_down (lo X) (lo Y)) (max_up (hi X) (hi Y)).
Definition larger x y := if at_most x y then y else x.
Definition smaller x y := if at_most x y then x else y.
Definition minimum X Y := Interval (min_down (lo X) (lo Y)) (smaller (hi X) (hi Y)).
Definition maximum X Y := Interval (larger (lo X) (lo Y)) (max_up (hi X) (hi Y)).
Definition absolute X := let M := maximum X (opp X) in Interval (larger zero (lo M)) (hi M).

Lemma point_ok (x : float) : x ∈ point x.
Proof. split; apply Rle_refl. Qed.

Lemma integer_ok n : IZR n ∈ integer n.
Proof. rewrite <- (BigZ.spec_of_Z n) at 1. rewrite <- whole_real. apply point_ok. Qed.

Lemma integer_pos n : (0 < n)%Z -> 0 < lo (integer n).
Proof. cbn [integer point lo]. rewrite whole_real, BigZ.spec_of_Z. apply IZR_lt. Qed.

Lemma integers_ok first last n : (first <= n <= last)%Z -> IZR n ∈ integers first last.
Proof. unfold inside. cbn [integers lo hi]. rewrite !whole_real, !BigZ.spec_of_Z. intros []. auto using IZR_le. Qed.

Lemma opp_ok x X : x ∈ X -> - x ∈ opp X.
Proof. unfold inside. cbn [opp lo hi]. rewrite !negate_real. lra. Qed.

Lemma hull_between x y z X Y : x ∈ X -> y ∈ Y -> x <= z <= y \/ y <= z <= x -> z ∈ hull X Y.
Proof. generalize (min_down_le (lo X) (lo Y)), (max_up_ge (hi X) (hi Y)). unfold inside. cbn [hull lo hi]. lra. Qed.

Lemma hull_ok x X Y : x ∈ X \/ x ∈ Y -> x ∈ hull X Y.
Proof. generalize (min_down_le (lo X) (lo Y)), (max_up_ge (hi X) (hi Y)). unfold inside. cbn [hull lo hi]. lra. Qed.

Lemma larger_le (x y : float) z : x <= z -> y <= z -> larger x y <= z.
Proof. unfold larger. now destruct at_most. Qed.

Lemma smaller_ge (x y : float) z : z <= x -> z <= y -> z <= smaller x y.
Proof. unfold smaller. now destruct at_most. Qed.

Lemma minimum_ok x y X Y : x ∈ X -> y ∈ Y -> Rmin x y ∈ minimum X Y.
Proof.
  generalize (min_down_le (lo X) (lo Y)). unfold inside, Rmin. cbn [minimum lo hi].
  destruct Rle_dec; (split; [|apply smaller_ge]); lra.
Qed.

Lemma maximum_ok x y X Y : x ∈ X -> y ∈ Y -> Rmax x y ∈ maximum X Y.
Proof.
  generalize (max_up_ge (hi X) (hi Y)). unfold inside, Rmax. cbn [maximum lo hi].
  destruct Rle_dec; (split; [apply larger_le|]); lra.
Qed.

Lemma absolute_ok x X : x ∈ X -> Rabs x ∈ absolute X.
Proof.
  intros H. generalize (maximum_ok _ _ _ _ H (opp_ok _ _ H)). unfold absolute. generalize (maximum X (opp X)).
  intros M. unfold inside, Rmax, Rabs. cbn [lo hi].
  destruct Rle_dec, Rcase_abs; (split; [apply larger_le; rewrite ?zero_real|]); lra.
Qed.

Section Arithmetic.
  Variable bits : bigZ.

  Definition add X Y := Interval (add_down bits (lo X) (lo Y)) (add_up bits (hi X) (hi Y)).
  Definition sub X Y := add X (opp Y).

  Lemma add_ok x y X Y : x ∈ X -> y ∈ Y -> x + y ∈ add X Y.
  Proof.
    generalize (add_down_le bits (lo X) (lo Y)), (add_up_ge bits (hi X) (hi Y)). unfold inside. cbn [add lo hi]. lra.
  Qed.

  Lemma sub_ok x y X Y : x ∈ X -> y ∈ Y -> x - y ∈ sub X Y.
  Proof. intros. now apply add_ok, opp_ok. Qed.

  (** The product, when the first factor is not negative. *)
  Definition scale X Y := Interval (mul_down bits (if is_nonneg (lo Y) then lo X else hi X) (lo Y))
                                   (mul_up bits (if is_nonneg (hi Y) then hi X else lo X) (hi Y)).

  Lemma scale_ok x y X Y : 0 <= x -> x ∈ X -> y ∈ Y -> x * y ∈ scale X Y.
  Proof.
    intros Hx [] []. split; cbn [scale lo hi].
    - eapply Rle_trans; [apply mul_down_le|]. case is_nonneg_spec; nra.
    - eapply Rle_trans; [|apply mul_up_ge]. case is_nonneg_spec; nra.
  Qed.

  Definition mul X Y :=
    if is_nonneg (lo X) then scale X Y
    else if is_pos (hi X) then hull (scale (Interval zero (hi X)) Y) (scale (Interval zero (negate (lo X))) (opp Y))
    else scale (opp X) (opp Y).

  Lemma mul_ok x y X Y : x ∈ X -> y ∈ Y -> x * y ∈ mul X Y.
  Proof.
    intros Hx Hy. pose proof Hx as []. assert (flip : x * y = - x * - y) by ring. unfold mul.
    case is_nonneg_spec; intros; [apply scale_ok; auto; lra|].
    case is_pos_spec; intros; [|rewrite flip; apply scale_ok; auto using opp_ok; lra].
    apply hull_ok. destruct (Rle_dec 0 x); [left | right; rewrite flip]; apply scale_ok; auto using opp_ok;
      unfold inside; cbn [lo hi]; rewrite ?zero_real, ?negate_real; lra.
  Qed.

  (** The quotient, when the divisor is positive. *)
  Definition over X Y := Interval (div_down bits (lo X) (if is_nonneg (lo X) then hi Y else lo Y))
                                  (div_up bits (hi X) (if is_nonneg (hi X) then lo Y else hi Y)).

  Lemma over_ok x y X Y : 0 < lo Y -> x ∈ X -> y ∈ Y -> x / y ∈ over X Y.
  Proof.
    intros HY Hx []. replace x with (x / y * y) in Hx by (field; lra). revert Hx. generalize (x / y). intros q [].
    split; cbn [over lo hi]; case is_nonneg_spec; intros.
    - generalize (div_down_le bits (lo X) (hi Y) ltac:(lra)). assert (0 <= q) by nra. nra.
    - generalize (div_down_le bits (lo X) (lo Y) HY). destruct (Rle_dec 0 q); nra.
    - generalize (div_up_ge bits (hi X) (lo Y) HY). destruct (Rle_dec 0 q); nra.
    - generalize (div_up_ge bits (hi X) (hi Y) ltac:(lra)). assert (q <= 0) by nra. nra.
  Qed.

  Definition div_positive X Y := require is_pos (lo Y) in Some (over X Y).

  Lemma div_positive_ok {x y X Y} : x ∈ X -> y ∈ Y -> whenever (div_positive X Y) (fun Q => 0 < y /\ x / y ∈ Q).
  Proof.
    intros Hx Hy. unfold div_positive. case is_pos_spec; [|easy]. split; [destruct Hy; lra | now apply over_ok].
  Qed.

  Definition div X Y := if is_pos (lo Y) then div_positive X Y else div_positive (opp X) (opp Y).

  Lemma div_ok {x y X Y} : x ∈ X -> y ∈ Y -> whenever (div X Y) (inside (x / y)).
  Proof.
    intros Hx Hy. unfold div. destruct is_pos; [now apply (whenever_weaken (div_positive_ok Hx Hy))|].
    apply (whenever_weaken (div_positive_ok (opp_ok _ _ Hx) (opp_ok _ _ Hy))). intros Q [].
    now replace (x / y) with (- x / - y) by (field; lra).
  Qed.

  Definition square X := let A := if is_nonneg (lo X) then X else absolute X in mul A A.

  Lemma square_ok x X : x ∈ X -> x * x ∈ square X.
  Proof.
    intros H. unfold square. destruct is_nonneg; [now apply mul_ok|].
    replace (x * x) with (Rabs x * Rabs x) by (symmetry; apply Rsqr_abs). auto using mul_ok, absolute_ok.
  Qed.

  Fixpoint repeated X (n : positive) :=
    match n with xH => X | xO k => square (repeated X k) | xI k => mul X (square (repeated X k)) end.

  Lemma repeated_ok x X n : x ∈ X -> x ^ Pos.to_nat n ∈ repeated X n.
  Proof.
    intros H. induction n; [rewrite Pos2Nat.inj_xI | rewrite Pos2Nat.inj_xO | now rewrite pow_1];
      simpl; rewrite Nat.add_0_r, pow_add; auto using mul_ok, square_ok.
  Qed.

  Definition power X (n : Z) :=
    match n with Z0 => Some (integer 1) | Zpos k => Some (repeated X k) | Zneg k => div (integer 1) (repeated X k) end.

  Lemma power_ok {x X} n : x ∈ X -> whenever (power X n) (inside (powerRZ x n)).
  Proof.
    intros H. destruct n; [apply (integer_ok 1) | now apply repeated_ok|].
    cbn [powerRZ]. rewrite <- (Rmult_1_l (/ _)). apply div_ok; auto using integer_ok, repeated_ok.
  Qed.
End Arithmetic.

(** [auto with enclosure] shows that an expression lies in the interval computed by the same expression. *)
Create HintDb enclosure discriminated.
#[global] Hint Resolve point_ok integer_ok opp_ok add_ok sub_ok mul_ok square_ok minimum_ok maximum_ok absolute_ok
  : enclosure.
#[global] Hint Opaque inside point integer integers opp add sub mul square minimum maximum absolute : enclosure.
