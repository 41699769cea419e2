(** Checks the bounds of Corollary B on the classes before the peak. *)

From CrowKimura Require Export ConjectureClaims ExactSums EarlyClasses.
From CrowKimura Require Import Estimates.

Section Decay.
  Variables (bits : bigZ) (values : Z -> bigQ) (mu nu : bigQ) (a N1 : Z).

  Local Notation root_in := (@root_near (Build_precision bits)).

  (** The greatest of r_0, ..., r_j. *)
  Definition running_maximum : Z -> bigQ :=
    rightwards (fun j M => if (M <=? values (j + 1)%Z)%exact then values (j + 1)%Z else M) 0 a (values 0%Z).

  Definition factor_in (root : interval) (j : Z) (M : bigQ) : option interval :=
    let? A := root_in (around bits (nu / mu * rational j)%exact) in
    div bits (add bits (add bits (mul bits (around bits ((M - values j) / mu)%exact) (integer N1))
                                 (mul bits (mul bits (integer 2) A) root))
                       (mul bits (absolute (around bits (1 - nu / mu)%exact)) (integer j)))
             (integer (N1 - j + 1)).

  (** For class a - i: the records that follow it, and a constant that serves from N1 on. *)
  Definition products (root : interval) : Z -> option (Z * interval) :=
    let best := running_maximum in
    rightwards (fun i state =>
      let j := (a - i)%Z in
      let? (k, C) := state in
      let? X := factor_in root j (best j) in
      Some (if (best j =? values j)%exact then ((k + 1)%Z, mul bits (mul bits root X) C) else (k, mul bits X C)))
    0 a (Some (0%Z, integer 1)).

  (** Below N1 the bound has to be at least 1. *)
  Definition decay_test : decay_bound -> bool :=
    match root_in (integer N1) with
    | None => fun _ => false
    | Some root =>
        let stored := products root in
        fun '(Decay i constant halves) =>
          (0 <=? i)%Z &? (i <? a)%Z &? (a <=? N1)%Z &?
          match stored (a - i)%Z, power bits root halves with
          | Some (k, C), Some P =>
              let claimed := lo (enclose bits constant) in
              (k =? halves)%Z &? at_most (hi C) claimed &? ((a =? N1)%Z |? at_most (hi P) claimed)
          | _, _ => false
          end
    end.

  Context (r : Z -> R) (Hr : forall j, ⟦values j⟧ = r j) (Hmu : 0 < ⟦mu⟧) (Hnu : 0 < ⟦nu⟧).

  Lemma running_maximum_ok j : (0 <= j)%Z -> forall i, (0 <= i <= j)%Z -> r i <= ⟦running_maximum j⟧.
  Proof.
    revert j. apply (rightwards_ok (fun j M => forall i, (0 <= i <= j)%Z -> r i <= ⟦M⟧)).
    - intros i Hi. replace i with 0%Z by lia. rewrite Hr. lra.
    - intros j M Hj IH i Hi. destruct (Z.eq_dec i (j + 1)) as [-> | ?]; [|specialize (IH i ltac:(lia))].
      all: case exact_le_spec; rewrite !Hr; lra.
  Qed.

  Lemma factor_in_ok root j M :
    sqrt (IZR N1) ∈ root -> whenever (factor_in root j M) (inside (@inflow_factor r ⟦mu⟧ ⟦nu⟧ N1 j ⟦M⟧)).
  Proof.
    intros Hroot. apply (whenever_bind (root_near_ok (prec := Build_precision bits) _ _ (around_ok bits _))).
    intros A HA.
    pose proof (around_ok bits ((M - values j) / mu)%exact) as gap.
    pose proof (around_ok bits (1 - nu / mu)%exact) as skew.
    rewrite exact_mul, exact_div, rational_ok in HA. rewrite exact_div, exact_sub, Hr in gap.
    rewrite exact_sub, exact_div, exact_1 in skew.
    apply div_ok; auto 7 with enclosure.
  Qed.

  Lemma products_ok root i :
    sqrt (IZR N1) ∈ root -> (a <= N1)%Z -> (0 <= i <= a)%Z ->
    whenever (products root i) (fun '(k, X) => (0 <= k)%Z /\ exists C, C ∈ X /\
      @decays r ⟦mu⟧ ⟦nu⟧ N1 (a - i) (Z.to_nat k) C).
  Proof.
    intros Hroot HN [Hi Ha]. revert Ha. unfold products. cbv zeta. set (stored := rightwards _ _ _ _ i).
    pattern i, stored.
    apply rightwards_ok; [| |easy]; clear i Hi stored.
    - intros Ha. split; [easy|]. exists 1. split; [apply (integer_ok 1) | apply decays_start; lia].
    - intros i state Hi IH Ha. apply (whenever_bind (IH ltac:(lia))). intros [k X] (Hk & C & HC & H).
      apply (whenever_bind (factor_in_ok root _ _ Hroot)). intros Y HY. rewrite Z.sub_add_distr.
      destruct (decays_step (N1 := N1) (j := a - i) Hmu Hnu _ ltac:(lia) (running_maximum_ok (a - i) ltac:(lia)) H)
        as [plain record].
      destruct exact_eq eqn:E; (split; [lia|]); eexists; (split; [|try exact plain]); [| |now apply mul_ok].
      2: { rewrite Z.add_1_r, Z2Nat.inj_succ by easy. apply record. rewrite <- Hr. now apply exact_eq_ok. }
      auto with enclosure.
  Qed.

  Lemma decay_test_ok i constant halves :
    decay_test (Decay i constant halves) = true ->
    from_length every_length (fun N => crow_kimura N r ⟦mu⟧ ⟦nu⟧) a
      (fun N _ p => p i <= value constant / powerRZ (sqrt (IZR N)) halves).
  Proof.
    unfold decay_test. generalize (root_near_ok (prec := Build_precision bits) _ _ (integer_ok N1)).
    destruct (root_in (integer N1)) as [root|]; [|easy]. intros Hroot.
    cbv beta iota zeta. intros [Hi%Z.leb_le [Ha%Z.ltb_lt [HN1%Z.leb_le H]%both_ok]%both_ok]%both_ok.
    generalize (products_ok root (a - i) Hroot HN1 ltac:(lia)) (power_ok bits halves Hroot).
    destruct products as [[k X]|], power as [P|]; try easy.
    apply both_ok in H as [<-%Z.eqb_eq [long%at_most_le short]%both_ok].
    intros (Hk & C & [_ HC] & H) [_ HP] N HN _. apply at_two_rates; try easy; [lia|]. intros lambda p He.
    replace (a - (a - i))%Z with i in H by lia. rewrite <- (Z2Nat.id k Hk), <- pow_powerRZ in HP |- *.
    destruct (enclose_ok bits constant) as [claimed _].
    assert (root_pos : 0 < sqrt (IZR N)) by (apply sqrt_lt_R0, IZR_lt; lia).
    pose proof (pow_lt _ (Z.to_nat k) root_pos) as positive. apply Rmult_le_reg_r with (1 := positive).
    unfold Rdiv. rewrite Rmult_assoc, Rinv_l by lra.
    destruct (Z_le_gt_dec N1 N) as [large | ?]; [generalize (H N lambda p large He); lra|].
    apply either_ok in short as [?%Z.eqb_eq | ?%at_most_le]; [lia|].
    generalize (pow_incr _ (sqrt (IZR N1)) (Z.to_nat k)
      (conj (Rlt_le _ _ root_pos) (sqrt_le_1_alt _ _ (IZR_le N N1 ltac:(lia))))).
    generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ positive) (frequency_le_1 He i ltac:(simpl; lia))). lra.
  Qed.
End Decay.
