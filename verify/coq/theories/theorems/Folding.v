(** A mirror-symmetric model as a chain of half the length, in which class i stands for i and N - i together. *)

From CrowKimura Require Export Mirror.
From CrowKimura Require Import Comparison Transfer.

(** Nothing goes beyond the last class. If it is the centre itself, then both of its ways lead back. *)
Definition folded m := {|
  size := size m / 2;
  fitness := fitness m;
  forward i := if (i =? size m / 2)%Z then 0 else forward m i;
  backward i := if (2 * i =? size m)%Z then 2 * backward m i else backward m i
|}.

Definition members N i := if (2 * i =? N)%Z then 1%Z else 2%Z.
Definition paired N (p : Z -> R) i := IZR (members N i) * p i.

Section Symmetric.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).
  Local Notation N := (size m).
  Hypothesis Hfitness : forall i, (0 <= i <= N)%Z -> fitness m (N - i) = fitness m i.
  Hypothesis Hrates : forall i, forward m (N - i) = backward m i.

  Let HN := size_nonneg Hm.
  Let halves : (N = 2 * (N / 2) \/ N = 2 * (N / 2) + 1)%Z.
  Proof. clear. Z.div_mod_to_equations. lia. Qed.

  Lemma mirror_frequency i j : (0 <= i <= N)%Z -> (i + j = N)%Z -> p j = p i.
  Proof.
    intros Hi E. replace j with (N - i)%Z by lia.
    enough (He' : equilibrium m (lambda - 0) (reversed N p)) by now apply (equilibrium_unique m _ _ _ _ Hm He' He).
    apply (transfer m 0 (mirror_equilibrium Hm He) eq_refl). simpl. unfold reversed. intros k Hk.
    rewrite Hfitness, Hrates, <- (Hrates (N - k)) by easy. repeat split; [ring | f_equal; lia].
  Qed.

  Lemma folded_sum (g : Z -> R) :
    sum (fun i => g i * p i) 0 N = sum (fun i => (g i + g (N - i)%Z) / 2 * paired N p i) 0 (N / 2).
  Proof.
    assert (both : forall k, (2 * k < N)%Z ->
      sum (fun i => g i * p i) 0 k + sum (fun i => g i * p i) (N - k) (N - 0)
      = sum (fun i => (g i + g (N - i)%Z) / 2 * paired N p i) 0 k).
    { intros k Hk. rewrite <- sum_mirror, <- sum_plus. apply sum_ext. intros i Hi.
      rewrite (mirror_frequency i (N - i)) by lia. unfold paired, members. compare_classes. field. }
    rewrite Z.sub_0_r in both. set (H := (N / 2)%Z) in *. destruct halves as [E | E].
    - rewrite (sum_around _ 0 H N), (sum_last _ 0 H), <- both by lia.
      replace (N - (H - 1))%Z with (H + 1)%Z by lia. replace (N - H)%Z with H by lia.
      unfold paired, members. compare_classes. field.
    - rewrite (sum_split _ 0 H N), <- both by lia. do 2 f_equal. lia.
  Qed.

  Lemma folded_irreducible : irreducible (folded m).
  Proof.
    unfold irreducible. cbn [folded size forward backward]. rewrite (backward_first Hm), Z.eqb_refl.
    split; [lia|]. split; [destruct Z.eqb; ring|]. split; [easy|]. intros i Hi.
    generalize (forward_pos Hm i ltac:(lia)), (backward_pos Hm (i + 1) ltac:(lia)). compare_classes; lra.
  Qed.

  Lemma folded_equilibrium : equilibrium (folded m) lambda (paired N p).
  Proof.
    split; [|split]; cbn [folded size].
    - intros i Hi. generalize (frequency_pos He i ltac:(lia)). unfold paired, members. destruct Z.eqb; lra.
    - rewrite total_sum, <- (frequency_sum He HN), (sum_ext p (fun i => 1 * p i)), folded_sum
        by (simpl; intros; (lia || ring)).
      apply sum_ext. intros. field.
    - intros i Hi. apply (row (folded m)); [easy|]. generalize (balance He i ltac:(lia)).
      unfold balanced, from_below, from_above, paired, members. cbn [folded size fitness forward backward].
      set (H := (N / 2)%Z) in *. destruct (Z.eq_dec i H) as [-> | ?]; [|compare_classes; lra].
      destruct halves as [E | E].
      + destruct (Z.eq_dec H 0) as [zero | ?].
        { replace H with N by lia. rewrite (forward_last Hm). replace N with 0%Z by lia. rewrite (backward_first Hm).
          simpl. lra. }
        rewrite (mirror_frequency (H - 1) (H + 1)), <- (Hrates (H + 1)), <- (Hrates H) by lia.
        replace (N - (H + 1))%Z with (H - 1)%Z by lia. replace (N - H)%Z with H by lia. compare_classes; lra.
      + rewrite (mirror_frequency H (H + 1)), <- (Hrates (H + 1)) by lia.
        replace (N - (H + 1))%Z with H by lia. compare_classes; lra.
  Qed.
End Symmetric.
